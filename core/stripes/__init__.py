"""From a direction field to a level set, and back for gradients."""
