"""Training models, and adapting them."""
