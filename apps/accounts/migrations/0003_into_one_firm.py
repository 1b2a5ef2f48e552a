from typing import Any

from django.db import migrations


def into_one_firm(apps: Any, schema_editor: Any) -> None:
    """Those who shared a server before there were firms go on sharing it."""
    database = schema_editor.connection.alias
    users = apps.get_model("accounts", "User").objects.using(database)
    if admin := users.filter(username="admin").first() or users.order_by("id").first():
        users.update(firm=apps.get_model("accounts", "Firm").objects.using(database).create())
        users.filter(pk=admin.pk).update(is_admin=True)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_firms")]

    operations = [migrations.RunPython(into_one_firm, migrations.RunPython.noop)]
