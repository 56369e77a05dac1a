"""The measures that goals are built from. Each gives a value to make small, and its gradients."""
