"""Reading tokens as their writer meant them, where spelling, case or spacing is not standard."""
