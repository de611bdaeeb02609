"""Use the import dialog as a planner would."""

from PySide6.QtCore import QPoint, Qt

from tests.gui.driver import LEFT


class ImportDriver:
    def __init__(self, app, dialog):
        self.app, self.qtbot, self.dialog = app, app.qtbot, dialog
        self.browser, self.grid = dialog.browser, dialog.browser.grid

    @property
    def cell(self):
        return self.grid.cells.page.title, *self.grid.address

    def settle(self):
        self.app.until(lambda: not self.dialog.session.is_reading)

    def click(self, button, path=None):
        self.app.dialogs.paths += [path] if path else []
        assert button.isEnabled()
        button.click()
        self.settle()

    def click_row(self, view, row):
        view.scrollToItem(view.item(row))
        self.qtbot.mouseClick(
            view.viewport(), LEFT, pos=view.visualItemRect(view.item(row)).center()
        )

    def pick(self, box, key):
        assert box.isVisible()
        assert box.findData(key) >= 0
        box.setCurrentIndex(box.findData(key))
        box.activated.emit(box.currentIndex())
        self.settle()

    def type_into(self, entry, text):
        assert entry.isVisible()
        entry.selectAll()
        self.qtbot.keyClicks(entry, text)
        entry.editingFinished.emit()
        self.settle()

    def answer(self, text):
        self.click(next(one for one in self.dialog.question.buttons if one.text() == text))

    def show_sheet(self, title):
        titles = [page.title for page, _ in self.browser.tables.entries]
        self.click_row(self.browser.tables, titles.index(title))

    def heading(self, column):
        return self.grid.model().headerData(column, Qt.Orientation.Horizontal).split("\n")[1:]

    def choose_above(self, column, *titles):
        """From the menu of a column's heading."""
        header = self.grid.horizontalHeader()
        at = QPoint(header.sectionViewportPosition(column) + 20, 10)
        self.qtbot.mouseClick(header.viewport(), LEFT, pos=at)
        assert self.grid.menu.isVisible()
        menu = self.grid.menu
        for title in titles:
            action = next(action for action in menu.actions() if action.text() == title)
            menu = action.menu()
        self.grid.menu.hide()
        action.trigger()
        self.settle()
