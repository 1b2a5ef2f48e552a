"""The pages of a project and of a network, which only its members get."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.accounts.services import user_of
from apps.projects.access import network_for, project_for


@login_required
def project(request: HttpRequest, project_id: int) -> HttpResponse:
    title = project_for(user_of(request), project_id).name
    return render(request, "page.html", {"page": "project", "title": title, "id": project_id})


@login_required
def network(request: HttpRequest, network_id: int) -> HttpResponse:
    title = network_for(user_of(request), network_id).name
    return render(request, "page.html", {"page": "network", "title": title, "id": network_id})
