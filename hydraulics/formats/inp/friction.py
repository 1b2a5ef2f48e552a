"""One EPANET head-loss formula for a network whose pipes may follow several laws."""

import numpy as np

from hydraulics.catalogs import Catalogs
from hydraulics.catalogs.lookup import bore_mm, law_of
from hydraulics.formats.inp.options import GRAVITY_MPS2
from hydraulics.laws.evaluation import Floats
from hydraulics.laws.hazen_williams import HazenWilliams
from hydraulics.laws.rough import DarcyWeisbach, ManningEpanet
from hydraulics.network import Network
from hydraulics.solver import Arrays
from hydraulics.text import Text, listing, tr

_STILL_FLOW = 1e-9


class PipeFriction:
    """Each pipe's length and roughness for the file.

    If all pipes follow one of EPANET's own laws, it is kept. Otherwise the file uses
    Hazen-Williams, and any other pipe gets the C that gives its loss at the calculated flow.
    """

    def __init__(self, network: Network, catalogs: Catalogs, arrays: Arrays, flow: Floats) -> None:
        laws = {at: law for at, link in enumerate(network.links) if (law := law_of(link, catalogs))}
        kinds = {type(law) for law in laws.values()}
        self.formula = (
            "D-W" if kinds == {DarcyWeisbach} else "C-M" if kinds == {ManningEpanet} else "H-W"
        )
        self.length: dict[int, float] = {}
        self.roughness: dict[int, float] = {}
        self._fitted, self._lengthened = [], []

        at_flow = np.where(np.abs(flow) > _STILL_FLOW, np.abs(flow), arrays.links.usual_flow)
        gradient = arrays.links.losses.frictions.gradient(at_flow)
        water = network.settings.water
        for at, law in laws.items():
            link = network.links[at]
            self.length[at] = float(arrays.links.losses.length[at])
            if self.length[at] != link.length_m:
                self._lengthened.append(link.id)
            if isinstance(law, DarcyWeisbach) and self.formula == "D-W":
                self.length[at] *= GRAVITY_MPS2 / water.gravity_mps2
                self.roughness[at] = max(law.roughness_mm, 1e-9)  # EPANET refuses zero
            elif isinstance(law, ManningEpanet) and self.formula == "C-M":
                self.roughness[at] = law.n
            elif isinstance(law, HazenWilliams):
                self.roughness[at] = law.c
            else:
                unit = HazenWilliams(c=1).friction((bore_mm(link, catalogs) or 0) / 1000, water)
                self.roughness[at] = at_flow[at] * (unit.resistance / gradient[at]) ** (
                    1 / unit.exponent
                )
                self._fitted.append(link.id)

    def notes(self) -> list[Text]:
        notes = []
        if self._fitted:
            notes.append(
                tr(
                    "The laws of {links} are approximated by the Hazen-Williams C that gives the "
                    "same loss at the calculated flow. At other flows the losses differ a little.",
                    links=listing(self._fitted),
                )
            )
        if self._lengthened:
            notes.append(
                tr(
                    "Equivalent lengths and the local-loss percentage are added to the lengths "
                    "of {links}.",
                    links=listing(self._lengthened),
                )
            )
        return notes
