"""The method of exponential asymptotics."""
