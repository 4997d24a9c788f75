' Watches workbooks as they open.
Option Explicit

Private WithEvents host As Application
Private waiting As Workbook
Private described As Boolean

Private Sub Workbook_Open()
    Dim book As Workbook
    Set host = Application
    For Each book In Application.Workbooks
        MendOnOpening book
    Next book
End Sub

' A workbook that is leaving Protected View refuses most calls until it becomes active.
Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    If Application.ProtectedViewWindows.Count > 0 Then
        Set waiting = Wb
    Else
        MendOnOpening Wb
    End If
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    If Wb Is waiting Then
        Set waiting = Nothing
        MendOnOpening Wb
    End If
    If Not described Then TryToDescribe
End Sub

' MacroOptions fails until some workbook is visible.
Private Sub TryToDescribe()
    On Error Resume Next
    DescribeFunctions
    described = (Err.Number = 0)
    ThisWorkbook.Saved = True
End Sub
