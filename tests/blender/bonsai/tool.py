import numpy as np

from .bim.ifc import IfcStore


class Ifc:
    @staticmethod
    def get():
        return IfcStore.file

    @staticmethod
    def get_path():
        return IfcStore.path

    @staticmethod
    def get_entity(obj):
        try:
            return IfcStore.file.by_id(obj["step_id"]) if IfcStore.file and "step_id" in obj else None
        except RuntimeError:
            return None

    @staticmethod
    def is_edited(obj):
        return not np.allclose(obj.scale, 1, atol=1e-4)

    @staticmethod
    def is_moved(obj):
        return not np.allclose(obj.matrix_world.translation, list(obj["placed_at"]), atol=1e-4)
