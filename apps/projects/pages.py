"""Each page is a shell; its script fills it from the REST API."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.accounts.services import user_of
from apps.projects.access import network_for, project_for


@login_required
def projects(request: HttpRequest) -> HttpResponse:
    return render(request, "page.html", {"page": "projects", "title": _("Projects")})


@login_required
def project(request: HttpRequest, project_id: int) -> HttpResponse:
    title = project_for(user_of(request), project_id).name
    return render(request, "page.html", {"page": "project", "title": title, "id": project_id})


@login_required
def network(request: HttpRequest, network_id: int) -> HttpResponse:
    title = network_for(user_of(request), network_id).name
    return render(request, "page.html", {"page": "network", "title": title, "id": network_id})
