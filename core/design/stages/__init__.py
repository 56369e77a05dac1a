"""Which stages a job takes, and the one loop that runs them."""
