"""Results as a page, a PDF, a picture and a spreadsheet."""
