"""From a result to steps, reasons and the output formats."""
