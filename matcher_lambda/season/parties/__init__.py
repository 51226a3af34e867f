"""What is stored about candidates and programs, and who holds which link."""
