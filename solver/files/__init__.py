"""Files in (bytes, cells, tables, Instance) and workbooks out."""
