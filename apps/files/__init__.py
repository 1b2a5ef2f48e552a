"""Files in and out: imports with their previews, exports, and calculation books."""
