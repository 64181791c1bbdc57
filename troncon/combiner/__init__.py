"""Projection of other parsers, alignment, voting and calibration."""
