"""The menu bar."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from workbench import registry
from workbench.model.space import VIEWS
from workbench.plugin import Panel
from workbench.ui.canvas.layers import LAYERS
from workbench.ui.kit.actions import action
from workbench.ui.panels.assemblies import choose_assembly
from workbench.ui.panels.palette import CommandPalette
from workbench.ui.reports import export_report
from workbench.ui.theme import MODES

if TYPE_CHECKING:
    from workbench.ui.window import Window

Key = QKeySequence.StandardKey

_CONTROLS = """Wheel: zoom at the pointer
Right or middle drag: pan. In space, right drag orbits
Right click: a part's menu, or end what you are drawing
Alt: draw or drag without snapping
Shift: add to the selection, or step a bar's angle by 15°

Ctrl+arrows: move the pointer over the grid (with Shift, further)
Ctrl+. : jump to the next point
Ctrl+Enter: click there
F6: go to the next pane
Ctrl+K: find any command

The Tools menu shows each tool's letter."""

CORE_PANELS: tuple[Panel, ...] = (
    Panel("Measures…", "Analysis", "workbench.ui.studies.measures:MeasuresPanel"),
    Panel("Tolerances…", "Analysis", "workbench.ui.studies.tolerances:TolerancesPanel"),
    Panel("Sweep…", "Design", "workbench.ui.studies.sweep:SweepPanel"),
    Panel("Optimise…", "Design", "workbench.ui.studies.optimise:OptimisePanel"),
)


class Menus:
    """`commands` holds every action by its title."""

    def __init__(self, window: "Window") -> None:
        self._window, self._session = window, window.session
        self.commands: dict[str, QAction] = {}
        self.views: list[QAction] = []
        bar = window.menuBar()
        self._file(bar.addMenu("&File"))
        edit, view, tools, motion = self._for_documents = [
            bar.addMenu(t) for t in ("&Edit", "&View", "&Tools", "&Motion")
        ]
        by_title = {title: bar.addMenu(f"&{title}") for title in ("Synthesis", "Analysis", "Design")}
        for panels in (CORE_PANELS, *(plugin.panels for plugin in registry.installed().plugins.values())):
            for panel in panels:
                self._add(by_title[panel.menu], panel.title, partial(window.open_panel, panel))
            for title in {panel.menu for panel in panels}:
                by_title[title].addSeparator()  # Qt hides one that comes last
        analysis = by_title["Analysis"]
        self._for_documents.append(analysis)
        self._edit(edit)
        self._view(view)
        tools.addActions(list(window.toolbox.by_title.values()))
        motion.addActions([*window.transport.commands, window.transport.simulate])
        self._add(motion, "Settle under the loads", window.editing.settle)
        self._add(analysis, "Other assemblies…", partial(choose_assembly, self._session, window))
        self._add_layers(analysis, ("forces", "transmission", "advantage", "centres", "centrodes"))
        for menu in by_title.values():
            menu.menuAction().setVisible(not menu.isEmpty())
        help_menu = bar.addMenu("&Help")
        self._add(help_menu, "Find a command…", partial(CommandPalette, window), "Ctrl+K; Ctrl+Shift+P")
        self._add(help_menu, "Mouse and keys", self._explain_controls, "F1")
        self._add(help_menu, "About", self._about)
        self.switches = {title: self.commands[title] for title in ("Plots", *(layer.title for layer in LAYERS))}
        self._session.editor.changed.connect(self._follow_document)
        self._follow_document()

    def enable_for_document(self, enabled: bool) -> None:
        for menu in self._for_documents:
            menu.setEnabled(enabled)
            menu.menuAction().setEnabled(enabled)
        for title in ("Save", "Save as…", "Export drawing…", "Export channels…", "Export report…"):
            self.commands[title].setEnabled(enabled)

    def _add(
        self,
        menu: QMenu,
        title: str,
        run: Callable[..., object],
        shortcut: str | Key = "",
        icon: str = "",
        checked: bool | None = None,
    ) -> QAction:
        made = self.commands[title] = action(self._window, self._session.theme, title, run, shortcut, icon, checked)
        made.setIconVisibleInMenu(False)
        menu.addAction(made)
        return made

    def _file(self, menu: QMenu) -> None:
        files = self._window.files
        self._add(menu, "New", files.new, Key.New)
        self._add(menu, "New spatial mechanism", files.new_spatial)
        self._add(menu, "Open…", files.open, Key.Open)
        recent = menu.addMenu("Open recent")
        recent.aboutToShow.connect(partial(files.fill_recent, recent))
        self._add(menu, "Examples", self._window.show_gallery, "Ctrl+G")
        menu.addSeparator()
        self._add(menu, "Save", files.save, Key.Save)
        self._add(menu, "Save as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "Import…", files.import_file, "Ctrl+I")
        self._add(menu, "Export drawing…", files.export_drawing, "Ctrl+E")
        self._add(menu, "Export channels…", files.export_channels, "Ctrl+Shift+E")
        self._add(menu, "Export report…", partial(export_report, files, self._session), "Ctrl+P")
        menu.addSeparator()
        self._add(menu, "Quit", self._window.close, "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        editor, editing = self._session.editor, self._window.editing
        self._add(menu, "Undo", editor.undo, Key.Undo, "undo")
        self._add(menu, "Redo", editor.redo, "Ctrl+Shift+Z; Ctrl+Y", "redo")
        menu.addSeparator()
        self._add(menu, "Cut", editing.cut, Key.Cut)
        self._add(menu, "Copy", editing.copy, Key.Copy)
        self._add(menu, "Paste", editing.paste, Key.Paste)
        self._add(menu, "Delete", editing.delete, "Del; Backspace")
        self._add(menu, "Select all", editing.select_all, Key.SelectAll)
        menu.addSeparator()
        self._add(menu, "Mirror a copy to the right", partial(editing.mirror, True), "Ctrl+M")
        self._add(menu, "Mirror a copy above", partial(editing.mirror, False), "Ctrl+Shift+M")
        self._add(menu, "Keep this pose as the sketch", editing.keep_pose, "K")

    def _view(self, menu: QMenu) -> None:
        canvas, theme = self._window.canvas, self._session.theme
        self._add(menu, "Zoom to fit", canvas.fit, "F", "fit")
        self._add(menu, "Zoom in", partial(canvas.zoom, 1.25), "+; Ctrl++; Ctrl+=")
        self._add(menu, "Zoom out", partial(canvas.zoom, 0.8), "-; Ctrl+-")
        menu.addSeparator()
        for key, (name, view) in enumerate(VIEWS.items(), start=1):
            self.views.append(self._add(menu, name.capitalize(), partial(canvas.look_from, view), f"Ctrl+{key}"))
            self.views[-1].setToolTip(f"{name.capitalize()} view (Ctrl+{key}). Drag with the right button to orbit")
        self._add_layers(menu, ("grid", "names", "dimensions", "traces", "v", "a"))
        menu.addSeparator()
        self._add(menu, "Plots", self._window.panels.bottom.setVisible, "Shift+P", "plot", checked=True)
        self._add(menu, "Next pane", self._window.focus_next_pane, "F6")
        themes = menu.addMenu("Theme")
        group = QActionGroup(themes)
        for mode in MODES:
            group.addAction(
                self._add(themes, mode, lambda _, mode=mode: theme.set_mode(mode), checked=mode == theme.mode)
            )

    def _add_layers(self, menu: QMenu, keys: tuple[str, ...]) -> None:
        menu.addSeparator()
        for key, title, shortcut, icon, on in LAYERS:
            if key in keys:
                self._add(menu, title, partial(self._window.canvas.show_layer, key), shortcut, icon, on)

    def _follow_document(self) -> None:
        editor = self._session.editor
        for view in self.views:
            view.setVisible(editor.document.is_spatial)
        for title, step in (("Undo", editor.undo_label), ("Redo", editor.redo_label)):
            self.commands[title].setText(f"{title}: {step}".replace("&", "&&") if step else title)
            self.commands[title].setEnabled(step is not None or (title == "Undo" and editor.is_previewing))

    def _explain_controls(self) -> None:
        QMessageBox.about(self._window, "Mouse and keys", _CONTROLS)

    def _about(self) -> None:
        words = f"Mechanism Workbench {version('mechanism-workbench')}\nFree software under the MIT licence."
        QMessageBox.about(self._window, "About", words)
