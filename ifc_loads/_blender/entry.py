"""The zip's __init__.py. The extension itself is in the ifc_loads wheel, which cannot be imported without Bonsai's."""

import bpy


class IFC_LOADS_PT_missing(bpy.types.Panel):
    bl_label = "IFC Loads"
    bl_category = "IFC Loads"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    cause = ""

    def draw(self, context: bpy.types.Context) -> None:
        # In both languages, since the catalogue is out of reach too.
        self.layout.label(text="Install and enable Bonsai,", icon="ERROR")
        for line in ("then restart Blender.", "请安装并启用 Bonsai，", "然后重启 Blender。", self.cause):
            self.layout.label(text=line)


def register() -> None:
    try:
        from ifc_loads._blender import addon
    except ImportError as error:
        IFC_LOADS_PT_missing.cause = str(error)
        bpy.utils.register_class(IFC_LOADS_PT_missing)
    else:
        addon.register()


def unregister() -> None:
    if IFC_LOADS_PT_missing.is_registered:
        bpy.utils.unregister_class(IFC_LOADS_PT_missing)
    else:
        from ifc_loads._blender import addon

        addon.unregister()
