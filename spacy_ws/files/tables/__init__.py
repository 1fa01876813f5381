"""Streams tables in CSV, TSV, JSON, Excel and Parquet files, so that columns can be added."""
