"""What we say about an input or a result: advice, previews and explanations."""
