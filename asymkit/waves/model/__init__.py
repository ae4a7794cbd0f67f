"""The order-N model, a linear equation for the remainder of the series."""
