Attribute VB_Name = "Settings"
' Sets aside those of Excel's settings that would change what entering a formula does.
Option Explicit
Option Private Module

Private areSetAside As Boolean
Private oldCalculation As Long
Private oldStyle As Long
Private hadEvents As Boolean
Private filledTables As Boolean

' The caller must reach PutSettingsBack whatever happens, or old numbers would stay on show.
Public Sub SetSettingsAside()
    If areSetAside Then Exit Sub
    oldCalculation = Application.Calculation
    oldStyle = Application.ReferenceStyle
    hadEvents = Application.EnableEvents
    filledTables = Application.AutoCorrect.AutoFillFormulasInLists
    areSetAside = True
    ' Esc becomes an error that the caller traps. Excel undoes this when the macro ends.
    Application.EnableCancelKey = xlErrorHandler
    ' A workbook's own macros must not take our entries for the user's.
    Application.EnableEvents = False
    ' One formula entered in a table would replace the others of its column.
    Application.AutoCorrect.AutoFillFormulasInLists = False
    ' In the R1C1 style, C1:C3 means three whole columns.
    If oldStyle <> xlA1 Then Application.ReferenceStyle = xlA1
    Application.Calculation = xlCalculationManual
End Sub

Public Sub PutSettingsBack()
    If Not areSetAside Then Exit Sub
    areSetAside = False
    On Error Resume Next
    If oldStyle <> xlA1 Then Application.ReferenceStyle = oldStyle
    Application.AutoCorrect.AutoFillFormulasInLists = filledTables
    Application.EnableEvents = hadEvents
    Application.Calculation = oldCalculation
    Application.ScreenUpdating = True
End Sub
