"""Where a lab keeps its hacks: their files, their work trees and their history."""
