"""Spreadsheets: a segment table, the network workbook, and a firm's catalogs and fixtures."""
