from django.db import models


class PipeCatalog(models.Model):
    key = models.CharField(max_length=100, unique=True)
    position = models.PositiveIntegerField()
    name_en = models.CharField(max_length=200)
    name_zh = models.CharField(max_length=200)
    material = models.CharField(max_length=30, blank=True, default="")
    law = models.JSONField()
    source_en = models.TextField()
    source_zh = models.TextField()

    class Meta:
        ordering = ("position",)


class PipeSize(models.Model):
    catalog = models.ForeignKey(PipeCatalog, models.CASCADE, related_name="sizes")
    position = models.PositiveIntegerField()
    size = models.CharField(max_length=100)
    nominal_mm = models.FloatField()
    outer_diameter_mm = models.FloatField(null=True)
    wall_mm = models.FloatField(null=True)
    inner_diameter_mm = models.FloatField()
    pressure_rating_mpa = models.FloatField(null=True)
    series = models.CharField(max_length=20, blank=True)
    standard_choice = models.BooleanField()
    basis = models.CharField(max_length=20)
    price_per_m = models.FloatField(null=True)

    class Meta:
        ordering = ("position",)
        constraints = (models.UniqueConstraint(fields=("catalog", "size"), name="one_row_a_size"),)
