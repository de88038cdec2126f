"""`pumpcheck demo`: a phone on a web page, beside a console with samples. Never under `serve`."""
