"""From a document to pages and files. This is the only package that writes."""
