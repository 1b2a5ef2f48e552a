import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

import config.celery  # noqa: F401  (the tasks are sent through this app)

application = get_wsgi_application()
import_module("config.urls")  # now, and not on the first request
