"""Running jobs on other machines, through Dask and Slurm."""
