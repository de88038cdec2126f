"""After a rating: what each number in a text is for, as learned from samples."""
