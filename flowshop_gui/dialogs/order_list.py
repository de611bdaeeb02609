"""Choose today's order list, and read it as the importer would."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from flowshop_gui.dialogs.importing.importer import Importer
from flowshop_gui.dialogs.importing.loading import Loaded, Purpose, Source, name_of
from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import Label, button, tool_button
from solver.importing.mapping.model import Mapping
from solver.importing.order_list import TAKEN_KINDS, OrdersReading, interpret_orders
from solver.importing.tables.pages import Files
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.order_list import OrderList


class OrderListPicker(QWidget):
    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance = instance
        self.orders: OrderList | None = None
        self._loaded: Loaded | None = None
        self._importer, self._purpose = Importer(self), Purpose(self._read, is_order_list=True)
        self.lane = self._importer.lane
        tip = tr("Load a fresh export of the open orders. They are matched by name.")
        self.choose = button(tr("Today's order list…"), self._browse, tip)
        self.choose.setAutoDefault(False)
        self.name, self.summary = Label(), Label(wrap=True)
        self.forget = tool_button("✕", tr("Do without this list"), lambda: self._take(None))
        self.check = tool_button(tr("Check…"), tr("Change how the file is read"), self._review)
        self._take(None)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for column, widget in enumerate((self.choose, self.name, self.check, self.forget)):
            grid.addWidget(widget, 0, column)
        grid.addWidget(self.summary, 1, 0, 1, 4)
        grid.setColumnStretch(1, 1)

    def _browse(self) -> None:
        if paths := messages.choose_files(self):
            self._importer.read(lambda: Source.of(paths), self._purpose, self._on_read)

    def _read(self, files: Files, mapping: Mapping) -> OrdersReading:
        return interpret_orders(files, self._instance, mapping=mapping)

    def _on_read(self, loaded: Loaded) -> None:
        assert isinstance(loaded.reading, OrdersReading)
        self._loaded = loaded
        read = {table.page.file for table in loaded.reading.tables if table.kind in TAKEN_KINDS}
        paths = [path for path in loaded.source.paths if str(path) in read]
        name, known = name_of(paths) if paths else loaded.source.name, loaded.remembered
        self.name.setText(
            tr("{name}, read like “{known}”", name=name, known=known.name) if known else name
        )
        self._take(loaded.reading.orders)

    def _review(self) -> None:
        if loaded := self._loaded:
            self._importer.read(lambda: loaded.source, self._purpose, self._on_read, review=True)

    def _take(self, orders: OrderList | None) -> None:
        self.orders = orders
        for widget in (self.name, self.check, self.forget):
            widget.setVisible(orders is not None)
        self.changed.emit()
