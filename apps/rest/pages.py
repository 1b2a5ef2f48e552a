"""A page is a shell; its script fills it from the REST API."""

from collections.abc import Callable

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def shell(page: str, title: object) -> Callable[[HttpRequest], HttpResponse]:
    @login_required
    def view(request: HttpRequest) -> HttpResponse:
        return render(request, "page.html", {"page": page, "title": title})

    return view
