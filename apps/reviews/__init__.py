"""Comments, sign-off, and findings that a reviewer accepts."""
