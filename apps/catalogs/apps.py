from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CatalogsConfig(AppConfig):
    name = "apps.catalogs"

    def ready(self) -> None:
        from apps.catalogs.services import store_builtin_catalogs

        post_migrate.connect(store_builtin_catalogs, sender=self)
