"""Stage 4: improving a design on the resolved shell, by the paper's chain of gradients."""
