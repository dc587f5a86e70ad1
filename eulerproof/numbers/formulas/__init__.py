"""The parts of the formula parser. `eulerproof.numbers.parser` is the way in."""
