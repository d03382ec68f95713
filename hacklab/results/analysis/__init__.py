"""The statistics: from runs to comparisons, conclusions and rankings."""
