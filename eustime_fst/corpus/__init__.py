"""Whole corpora: files in, a file or shards out, on one process, several or a Dask cluster.

It may import `formats` and all below it.
"""
