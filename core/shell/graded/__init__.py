"""A light shell whose stiffness varies from face to face. It searches, and never reports."""
