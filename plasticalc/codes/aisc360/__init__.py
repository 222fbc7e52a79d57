"""ANSI/AISC 360, a module for each chapter. Strengths are nominal until `code` factors them."""
