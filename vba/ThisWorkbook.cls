' Watches workbooks as they open.
Option Explicit

Private WithEvents host As Application
Private described As Boolean

Private Sub Workbook_Open()
    Dim book As Workbook
    Set host = Application
    For Each book In Application.Workbooks
        MendOnOpening book
    Next book
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    MendOnOpening Wb
End Sub

' MacroOptions fails until some workbook is visible.
Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    If described Then Exit Sub
    described = True
    On Error Resume Next
    DescribeFunctions
    ThisWorkbook.Saved = True
End Sub
