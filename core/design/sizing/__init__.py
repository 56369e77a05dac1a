"""Choosing the thickness, the height and the budget, around the stages that draw the pattern."""
