"""Running a job on batches: here, in local processes, or on a Dask cluster."""
