from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _


@login_required
def catalogs(request: HttpRequest) -> HttpResponse:
    return render(request, "page.html", {"page": "catalogs", "title": _("Pipe catalogs")})


@login_required
def loss_table(request: HttpRequest) -> HttpResponse:
    return render(request, "page.html", {"page": "loss-table", "title": _("Loss tables")})
