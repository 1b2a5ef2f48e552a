"""What people read: one sheet model, the sheets made with it, and their writers."""
