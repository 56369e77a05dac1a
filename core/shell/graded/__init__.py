"""A search model whose stiffness varies from face to face. It searches, and never reports."""
