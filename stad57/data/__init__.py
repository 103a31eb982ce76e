"""The bundled series, their time indexes, and the reader for your own files."""
