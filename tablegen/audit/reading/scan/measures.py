"""The sizes by which ink is told apart. Every page is scaled so that its figures are TYPE_HEIGHT pixels tall."""

from tablegen.audit.reading.scan.straighten import TYPE_HEIGHT

DIGIT_WIDTH = 0.6 * TYPE_HEIGHT
