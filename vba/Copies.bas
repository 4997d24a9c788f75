Attribute VB_Name = "Copies"
' A temporary .xlsx copy of an open workbook, for Python to check. The workbook itself is not saved.
Option Explicit
Option Private Module

' Gives the copy's path. Python makes the folder, and removes it after the check.
Public Function SavedCopy(ByVal book As Workbook) As String
    Dim answer As Variant, copyPath As String
    answer = CallCommand("place_for_copy", Empty)
    copyPath = answer(LBound(answer, 1), LBound(answer, 2))
    Select Case book.FileFormat
        Case xlOpenXMLWorkbook, xlOpenXMLWorkbookMacroEnabled, xlOpenXMLTemplate, xlOpenXMLTemplateMacroEnabled
            book.SaveCopyAs copyPath
        Case Else
            Convert book, copyPath
    End Select
    SavedCopy = copyPath
End Function

' SaveCopyAs keeps a format such as .xls, so the copy is opened, without its macros, and saved again.
Private Sub Convert(ByVal book As Workbook, ByVal copyPath As String)
    Dim savedAs As String, opened As Workbook
    Dim oldSecurity As Long, hadAlerts As Boolean, fault As Long, cause As String
    savedAs = copyPath & "-first"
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
    If Err.Number = 0 Then opened.SaveAs copyPath, xlOpenXMLWorkbook, ""
    fault = Err.Number
    cause = Err.Description
    If Not opened Is Nothing Then opened.Close False
    Application.AutomationSecurity = oldSecurity
    Application.DisplayAlerts = hadAlerts
    book.Activate
    PutSettingsBack
    On Error GoTo 0
    If fault <> 0 Then Err.Raise fault, "xlreliab", cause
End Sub
