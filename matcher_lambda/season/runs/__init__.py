"""What a run of the match stores, and who holds which seat since its release."""
