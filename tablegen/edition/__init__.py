"""An edition: a book's tables as they were printed, with an editor's decisions, in a folder of plain text files.

store.py       the files, in a folder or in memory
schema.py      what each file may hold, and the line at which it does not
cells.py       a table's cells as printed
making.py      an edition from a survey, and its renewal
surveying.py   a survey with or without one, for the command and for Python
decisions.py   a table with the editor's decisions applied
checking.py    that table checked again, and what is still open in it
editing.py     changing a table's file without disturbing the rest of it
edition.py     the whole, with what has been checked kept until its files change
errata.py      what the edition says of each table
arranging.py   a table's rows sorted into heads, subheadings, rows and notes
setting.py     the tables and the errata, laid out for print
"""
