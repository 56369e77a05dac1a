"""The solid shell: from a level set to an equilibrium, and back for gradients."""
