"""Runs Schematron schemas with lxml, and exits with 1 if one of them finds a fault.

Usage: lxml_schematron.py DOCUMENT SCHEMA...
"""

import sys

from lxml import etree, isoschematron

document = etree.parse(sys.argv[1])
verdicts = [isoschematron.Schematron(file=schema).validate(document) for schema in sys.argv[2:]]
sys.exit(0 if all(verdicts) else 1)
