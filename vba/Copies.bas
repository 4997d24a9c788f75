Attribute VB_Name = "Copies"
' A temporary .xlsx copy of an open workbook, for Python to check. The workbook itself is not saved.
Option Explicit
Option Private Module

Private stem As String
Private savedAs As String
Private opened As Workbook

Public Sub SaveCopy(ByVal book As Workbook)
    stem = Environ$("TEMP") & Application.PathSeparator & "xlreliab-" & Format$(Now, "yyyymmddhhnnss")
    Select Case book.FileFormat
        Case xlOpenXMLWorkbook, xlOpenXMLWorkbookMacroEnabled, xlOpenXMLTemplate, xlOpenXMLTemplateMacroEnabled
            book.SaveCopyAs CopyPath()
        Case Else
            Convert book
    End Select
End Sub

Public Function CopyPath() As String
    CopyPath = stem & ".xlsx"
End Function

Public Sub RemoveCopies()
    If stem = "" Then Exit Sub
    On Error Resume Next
    If Not opened Is Nothing Then opened.Close False
    Set opened = Nothing
    Kill CopyPath()
    If savedAs <> "" Then Kill savedAs
    stem = ""
    savedAs = ""
End Sub

' SaveCopyAs keeps a format such as .xls, so the copy is opened, without its macros, and saved again.
Private Sub Convert(ByVal book As Workbook)
    Dim oldSecurity As Long, hadAlerts As Boolean, fault As Long, cause As String
    savedAs = stem & "-first"
    If InStr(book.Name, ".") > 0 Then savedAs = savedAs & Mid$(book.Name, InStrRev(book.Name, "."))
    book.SaveCopyAs savedAs
    oldSecurity = Application.AutomationSecurity
    hadAlerts = Application.DisplayAlerts
    SetSettingsAside
    On Error Resume Next
    Application.ScreenUpdating = False
    Application.AutomationSecurity = msoAutomationSecurityForceDisable
    Application.DisplayAlerts = False
    Set opened = Workbooks.Open(savedAs, 0, True)
    If Err.Number = 0 Then opened.SaveAs CopyPath(), xlOpenXMLWorkbook, ""
    If Err.Number = 0 Then opened.Close False
    fault = Err.Number
    cause = Err.Description
    Application.AutomationSecurity = oldSecurity
    Application.DisplayAlerts = hadAlerts
    book.Activate
    PutSettingsBack
    On Error GoTo 0
    If fault <> 0 Then Err.Raise fault, "xlreliab", cause
    Set opened = Nothing
End Sub
