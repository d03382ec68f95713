"""A class's hand-ins, as learning platforms deliver them."""
