"""The operating model: a river of whole fish, written from biology.

`life.live` runs a `stock.Stock` under a `management.Management` for each year. `records.files`
writes down what its manager would have seen. Nothing here imports Salar.
"""
