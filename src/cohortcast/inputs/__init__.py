"""The inputs of each subject: their columns, their readers and the checks between them."""
