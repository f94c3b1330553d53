"""DXF drawings from and for CAD programs and cutters, and pictures to trace."""

from workbench.plugin import Command, Exporter, Importer, Panel, Plugin

plugin = Plugin(
    commands=(Command("import", "Make a mechanism from a DXF drawing.", "workbench_dxf.command:import_drawing"),),
    panels=(Panel("Backgrounds and paths…", "Design", "workbench_dxf.panel.backgrounds:BackgroundsPanel"),),
    exporters=(Exporter(".dxf", "DXF drawing", "workbench_dxf.writer:write"),),
    importers=(
        Importer(".dxf", "DXF drawing", "workbench_dxf.panel.drawing_dialog:start"),
        *(
            Importer(suffix, "Picture to trace", "workbench_dxf.panel.picture_dialog:start")
            for suffix in (".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".webp")
        ),
    ),
)
