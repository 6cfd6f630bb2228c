"""Wind by 建筑外围护结构抗风设计标准, the envelope standard, on top of GB 50009."""
