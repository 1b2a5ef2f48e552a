from django.urls import include, path, re_path
from django.utils.translation import gettext_lazy as _
from django.views.generic import RedirectView
from django.views.i18n import JavaScriptCatalog, set_language
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.routers import SimpleRouter

from apps.accounts import api as accounts
from apps.accounts import pages as account_pages
from apps.calculations import api as calculations
from apps.calculations import tool_api as tools
from apps.catalogs import api as catalogs
from apps.projects import api as projects
from apps.projects import network_api as networks
from apps.projects import pages as project_pages
from apps.rest.pages import shell
from apps.rest.problems import no_such_route

router = SimpleRouter()
for prefix, viewset, name in (
    ("tokens", accounts.Tokens, "token"),
    ("projects", projects.Projects, "project"),
    (f"projects/(?P<project_id>{projects.ID})/members", projects.Members, "member"),
    (
        f"projects/(?P<project_id>{projects.ID})/networks",
        networks.ProjectNetworks,
        "project-network",
    ),
    ("networks", networks.Networks, "network"),
    (
        f"networks/(?P<network_id>{projects.ID})/calculations",
        calculations.NetworkCalculations,
        "network-calculation",
    ),
    ("calculations", calculations.Calculations, "calculation"),
    ("tools", tools.Tools, "tool"),
    (
        f"projects/(?P<project_id>{projects.ID})/tool-runs",
        tools.ProjectToolRuns,
        "project-tool-run",
    ),
    ("tool-runs", tools.ToolRuns, "tool-run"),
    ("catalogs", catalogs.Catalogs, "catalog"),
    ("fixtures", catalogs.Fixtures, "fixture"),
    ("examples", projects.Examples, "example"),
):
    router.register(prefix, viewset, basename=name)

schema = SpectacularAPIView.as_view(
    content_negotiation_class=DefaultContentNegotiation,
    renderer_classes=SpectacularAPIView.renderer_classes[::-1],  # JSON unless YAML is asked for
)
api = [
    *router.urls,
    path("fields/", networks.Fields.as_view()),
    path("reference/", tools.Reference.as_view()),
    path("schema/", schema, name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="schema"), name="api-docs"),
    re_path(r"^[\s\S]*/$", no_such_route),
]

urlpatterns = [
    path("", shell("projects", _("Projects")), name="projects"),
    path("projects/<int:project_id>/", project_pages.project),
    path("networks/<int:network_id>/", project_pages.network),
    path("catalogs/", shell("catalogs", _("Pipe catalogs")), name="catalogs"),
    path("loss-table/", shell("loss-table", _("Loss tables")), name="loss-table"),
    path("tools/", shell("tools", _("Calculators")), name="tools"),
    path("account/", account_pages.account, name="account"),
    path("sign-in/", account_pages.sign_in, name="sign-in"),
    path("sign-in/<str:secret>/", account_pages.sign_in_by_link, name="sign-in-link"),
    path("sign-out/", account_pages.sign_out, name="sign-out"),
    path("language/", set_language, name="language"),
    path("translations.js", JavaScriptCatalog.as_view(), name="translations"),
    path("favicon.ico", RedirectView.as_view(url="/static/icon.svg")),
    path("api/v1/", include(api)),
]
