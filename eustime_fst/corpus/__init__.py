"""Whole corpora: files in, a file or shards out, on one process, several or a cluster."""
