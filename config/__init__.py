"""Settings, URLs, the Celery app and the `pingcha` command."""
