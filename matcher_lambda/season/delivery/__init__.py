"""Turn stored notices into mails and texts, and send them."""
