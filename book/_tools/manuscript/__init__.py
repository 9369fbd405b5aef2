"""The book's text as data: its blocks, numbers, starred parts and citations.

It is read from the sources, so the website, the PDF and the students' notebooks agree.
"""
