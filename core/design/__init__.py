"""Goals, regularisers, the gradient chain and the optimisers."""
