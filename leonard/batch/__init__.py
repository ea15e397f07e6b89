"""Many inputs: worker processes, a cluster, and folders of results that resume."""
