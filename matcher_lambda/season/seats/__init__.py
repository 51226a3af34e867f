"""Where each candidate stands, and the one gate through which a seat is taken or left."""
