import bpy


class IfcStore:
    """As in Bonsai, the scene notes the last transaction, and the file follows it through Blender's undo."""

    file = None
    path = ""
    transactions = 0

    @classmethod
    def execute_ifc_operator(cls, operator, context):
        cls.file.begin_transaction()
        try:
            return operator._execute(context)
        finally:
            cls.file.end_transaction()
            bpy.context.scene["transactions"] = cls.transactions = cls.transactions + 1

    @classmethod
    def go_to(cls, transactions):
        for _ in range(cls.transactions - transactions):
            cls.file.undo()
        for _ in range(transactions - cls.transactions):
            cls.file.redo()
        cls.transactions = transactions
