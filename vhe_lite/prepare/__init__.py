"""Turn the arguments of a solver into a system of equations that the core can trust."""
